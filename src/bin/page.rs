//! The WebAssembly program behind the page, and the worker that finds its answer.

fn main() {
    meterside::web::start();
}
