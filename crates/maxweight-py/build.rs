//! Lets the linker leave Python's symbols to the interpreter, as macOS must be told to.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
