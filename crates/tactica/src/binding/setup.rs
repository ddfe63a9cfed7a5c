//! [`Setup`] as JavaScript gets it.

use napi_derive::napi;

use super::text;
use crate::Setup;

/// What one tsconfig file says about loading the output.
#[napi(object, js_name = "Setup", object_from_js = false)]
pub struct JsSetup {
    /// The file.
    pub tsconfig: String,
    /// The names of its editor plugins.
    pub plugins: Vec<String>,
    /// Its option `types`.
    pub types: Option<Vec<String>>,
    /// Whether `files` or `include` names the output folder, or something in it.
    pub lists_output: bool,
    /// The folder in which `typeRoots` looks for the output, if it does.
    pub type_package: Option<String>,
}

impl From<Setup> for JsSetup {
    fn from(setup: Setup) -> Self {
        Self {
            tsconfig: text(&setup.tsconfig),
            plugins: setup.plugins,
            types: setup.types,
            lists_output: setup.lists_output,
            type_package: setup.type_package.as_deref().map(text),
        }
    }
}
