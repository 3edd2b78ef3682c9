"""Files to typed values: readers, built-in series and studies."""
