//! A simple controller that sees only the past.
