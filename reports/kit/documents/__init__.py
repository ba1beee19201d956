"""Results as JSON objects. Their fields are public: add to them, but never rename or remove one."""
