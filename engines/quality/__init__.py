"""Good plans: what a plan costs, and the search for the cheapest. Only `cost` loads without numpy."""
