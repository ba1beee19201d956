"""Files and frames in, a checked study out."""
