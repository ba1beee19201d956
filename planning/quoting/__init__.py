"""The job `plan`: one order's candidates, its short list and the offer."""
