//! Charts, drawn on any plotters back end.
