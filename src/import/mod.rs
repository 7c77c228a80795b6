//! Reading the load, solar and weather files that people bring.
