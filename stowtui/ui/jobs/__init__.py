"""A coordinator's jobs, each from one menu, and each leading on to its next step."""
