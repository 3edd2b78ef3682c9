"""A scenario's figures: the models run on its study, through the cache."""
