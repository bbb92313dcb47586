"""What every engine shares: its interface, its budget and its answers."""
