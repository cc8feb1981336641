"""Record types, the physics, the formula engine, the rule catalogue and profiles."""
