"""How a decision depends on its variables: tornado, switch points, strategy regions and simulation."""
