"""The page on which one location, or an area, is stowed and corrected."""
