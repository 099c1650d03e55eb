"""Pickscope beside its peers. `bench/run` runs it, and README.md gives the method."""
