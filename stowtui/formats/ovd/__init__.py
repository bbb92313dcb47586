"""OpenVesselDefinition, the open vessel profile in JSON."""
