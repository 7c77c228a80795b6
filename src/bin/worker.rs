//! The WebAssembly program for the work that the first answer does not wait on: files, checks and studies.

fn main() {
    meterside::web::start_background();
}
