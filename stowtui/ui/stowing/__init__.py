"""The page on which one location is stowed."""
