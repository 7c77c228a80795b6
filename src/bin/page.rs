//! The WebAssembly program behind the page.

fn main() {
    meterside::web::start();
}
