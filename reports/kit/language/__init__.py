"""The language of what goes to a customer. Outside `speaking`, all is English."""
