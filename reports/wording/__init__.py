"""Every sentence about a result. Jobs give figures and causes, and are put into words here alone."""
