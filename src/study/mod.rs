//! Questions that take many solves: price tables, the NPV map, sensitivity.
