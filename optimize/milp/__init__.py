"""The mixed-integer model, in PuLP and HiGHS."""
