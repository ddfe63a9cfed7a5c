//! Reads a tsconfig file and those that it extends, by the compiler's rules.
//!
//! The resolver has a reader of its own, but that refuses repeated keys, starts inherited patterns
//! at the wrong folder, and knows few of the options.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use oxc_resolver::PathUtil;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::disk::Disk;
use super::json;
use super::packages::find_preset;
use super::trail::Trail;
use crate::error::{Error, Problem};

/// The values of `module` and `moduleResolution`, without numbers: `es` stands for `es2022`.
const MODULES: [&str; 10] = [
    "none", "commonjs", "amd", "umd", "system", "es", "esnext", "node", "nodenext", "preserve",
];
const RESOLUTIONS: [&str; 4] = ["classic", "node", "nodenext", "bundler"];

/// What a project's tsconfig files say, as far as it decides which files there are, and what loads
/// the output.
#[derive(Default)]
pub struct Tsconfig {
    pub folder: PathBuf,
    pub files: Option<Vec<PathBuf>>,
    pub include: Option<Vec<PathBuf>>,
    pub exclude: Option<Vec<PathBuf>>,
    /// The tsconfig files of the projects that it refers to.
    pub references: Vec<PathBuf>,
    pub allows_js: bool,
    /// In lower case, as is the next.
    pub module: Option<String>,
    pub module_resolution: Option<String>,
    pub module_suffixes: Option<Vec<String>>,
    pub custom_conditions: Vec<String>,
    pub resolves_exports: Option<bool>,
    pub resolves_imports: Option<bool>,
    pub base_url: Option<PathBuf>,
    pub paths: IndexMap<String, Vec<PathBuf>>,
    pub root_dir: Option<PathBuf>,
    pub root_dirs: Option<Vec<PathBuf>>,
    /// `outDir` and `declarationDir`.
    pub out_dirs: Vec<PathBuf>,
    pub type_roots: Vec<PathBuf>,
    pub types: Option<Vec<String>>,
    /// The names of the editor's plugins.
    pub plugins: Vec<String>,
}

#[derive(Deserialize)]
struct Reference {
    path: String,
}

impl Tsconfig {
    pub fn read(file: &Path, disk: &Disk, trail: &mut Trail) -> Result<Self, Error> {
        let mut settings = Settings {
            folder: folder_of(file),
            values: IndexMap::new(),
        };
        let read = settings.add(file, disk, &mut Vec::new(), trail);
        read.and_then(|()| settings.interpret(trail))
            .map_err(|Fault(culprit, reason)| Error::Config {
                path: file.to_owned(),
                reason: match culprit == file {
                    true => reason,
                    false => format!("{reason} in {}", culprit.display()),
                },
            })
    }
}

/// A file, and what is wrong in it.
struct Fault(PathBuf, String);

/// The value of each setting after `extends` is applied, and the file that it came from.
struct Settings<'f> {
    folder: &'f Path,
    values: IndexMap<String, (Value, PathBuf)>,
}

impl Settings<'_> {
    /// Lays the settings of `file` over those of its bases. `heirs` are the files that led to it.
    fn add(
        &mut self,
        file: &Path,
        disk: &Disk,
        heirs: &mut Vec<PathBuf>,
        trail: &mut Trail,
    ) -> Result<(), Fault> {
        let fault = |reason: String| Fault(file.to_owned(), reason);
        let asker = || heirs.last().map_or(file, PathBuf::as_path).to_owned();
        if heirs.iter().any(|heir| heir == file) {
            let reason = format!("extending {} is circular", file.display());
            return Err(Fault(asker(), reason));
        }
        let text = disk.read_text(file).map_err(|error| match error.kind() {
            ErrorKind::NotFound => Fault(asker(), format!("{} is not found", file.display())),
            _ => fault(error.to_string()),
        })?;
        trail.folders.insert(folder_of(file).to_owned());
        let entries = json::entries(&text).map_err(|error| fault(error.to_string()))?;

        if json::is_garbled(&entries) {
            trail.warn(file.to_owned(), &Problem::Garbled);
        }

        let bases = match entries.iter().rfind(|(key, _)| key == "extends") {
            None | Some((_, Value::Null)) => &[][..],
            Some((_, Value::Array(bases))) => bases,
            Some((_, base)) => std::slice::from_ref(base),
        };
        heirs.push(file.to_owned());
        for base in bases {
            let base = locate_base(base, folder_of(file), disk).map_err(fault)?;
            self.add(&base, disk, heirs, trail)?;
        }
        heirs.pop();

        let mut set = |key: String, value| self.values.insert(key, (value, file.to_owned()));
        if file.ends_with("jsconfig.json") {
            set("compilerOptions.allowJs".into(), json!(true));
        }
        for (key, value) in entries {
            match (key.as_str(), value) {
                // Only an option can be taken back with `null`.
                (_, Value::Null) => {}
                ("compilerOptions", Value::Object(options)) => {
                    for (name, value) in options {
                        set(format!("{key}.{name}"), value);
                    }
                }
                ("compilerOptions", _) => return Err(fault(format!("{key} must be an object"))),
                ("references", _) if !heirs.is_empty() => {}
                (_, value) => _ = set(key, value),
            }
        }
        Ok(())
    }

    fn interpret(&self, trail: &mut Trail) -> Result<Tsconfig, Fault> {
        let base_url = self.path("compilerOptions.baseUrl")?;
        Ok(Tsconfig {
            folder: self.folder.to_owned(),
            files: self.paths("files")?,
            include: self.paths("include")?,
            exclude: self.paths("exclude")?,
            references: self.references()?,
            allows_js: (self.get("compilerOptions.allowJs")?)
                .or(self.get("compilerOptions.checkJs")?)
                .unwrap_or(false),
            module: self.choice("compilerOptions.module", &MODULES, trail)?,
            module_resolution: self.choice(
                "compilerOptions.moduleResolution",
                &RESOLUTIONS,
                trail,
            )?,
            module_suffixes: self.get("compilerOptions.moduleSuffixes")?,
            custom_conditions: (self.get("compilerOptions.customConditions")?).unwrap_or_default(),
            resolves_exports: self.get("compilerOptions.resolvePackageJsonExports")?,
            resolves_imports: self.get("compilerOptions.resolvePackageJsonImports")?,
            paths: self.aliases(base_url.as_deref())?,
            base_url,
            root_dir: self.path("compilerOptions.rootDir")?,
            root_dirs: self.paths("compilerOptions.rootDirs")?,
            out_dirs: (self.path("compilerOptions.declarationDir")?.into_iter())
                .chain(self.path("compilerOptions.outDir")?)
                .collect(),
            // No type depends on these, so a malformed one is left to the compiler to report.
            type_roots: (self.paths("compilerOptions.typeRoots").ok().flatten())
                .unwrap_or_default(),
            types: self.get("compilerOptions.types").ok().flatten(),
            plugins: self.plugins(),
        })
    }

    fn plugins(&self) -> Vec<String> {
        let entries = self.get::<Vec<Value>>("compilerOptions.plugins");
        let name_of = |entry: Value| Some(entry.get("name")?.as_str()?.to_owned());
        let entries = entries.ok().flatten().unwrap_or_default();
        entries.into_iter().filter_map(name_of).collect()
    }

    fn references(&self) -> Result<Vec<PathBuf>, Fault> {
        let references: Vec<Reference> = self.get("references")?.unwrap_or_default();
        let locate = |Reference { path }| match self.absolute(self.folder, &path) {
            folder if folder.is_dir() => folder.join("tsconfig.json"),
            file => file,
        };
        Ok(references.into_iter().map(locate).collect())
    }

    fn aliases(&self, base_url: Option<&Path>) -> Result<IndexMap<String, Vec<PathBuf>>, Fault> {
        const KEY: &str = "compilerOptions.paths";
        let aliases: IndexMap<String, Vec<String>> = self.get(KEY)?.unwrap_or_default();
        let start = base_url.unwrap_or(self.origin(KEY));
        let locate = |(alias, targets): (String, Vec<String>)| {
            let targets = targets.iter().map(|target| self.absolute(start, target));
            (alias, targets.collect())
        };
        Ok(aliases.into_iter().map(locate).collect())
    }

    fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, Fault> {
        self.values.get(key).map_or(Ok(None), |(value, file)| {
            Option::deserialize(value)
                .map_err(|error| Fault(file.clone(), format!("{key}: {error}")))
        })
    }

    /// A word in lower case. One that is not `known` is passed over with a warning, as it may be a
    /// newer compiler's.
    fn choice(
        &self,
        key: &str,
        known: &[&str],
        trail: &mut Trail,
    ) -> Result<Option<String>, Fault> {
        let Some(given) = self.get::<String>(key)? else {
            return Ok(None);
        };
        let word = given.to_lowercase();
        if known.contains(&word.trim_end_matches(|it: char| it.is_ascii_digit())) {
            return Ok(Some(word));
        }
        trail.warn(
            self.values[key].1.clone(),
            &Problem::UnknownValue(key.to_owned(), given),
        );
        Ok(None)
    }

    fn path(&self, key: &str) -> Result<Option<PathBuf>, Fault> {
        let path = self.get::<String>(key)?;
        Ok(path.map(|path| self.absolute(self.origin(key), &path)))
    }

    fn paths(&self, key: &str) -> Result<Option<Vec<PathBuf>>, Fault> {
        let absolute = |path: String| self.absolute(self.origin(key), &path);
        let paths = self.get::<Vec<String>>(key)?;
        Ok(paths.map(|paths| paths.into_iter().map(absolute).collect()))
    }

    /// The folder at which the paths in a setting start.
    fn origin(&self, key: &str) -> &Path {
        (self.values.get(key)).map_or(self.folder, |(_, file)| folder_of(file))
    }

    fn absolute(&self, start: &Path, path: &str) -> PathBuf {
        let path = path.replace('\\', "/");
        match path.strip_prefix("${configDir}") {
            Some(rest) => self.folder.join(rest.trim_start_matches('/')).normalize(),
            None => start.join(path).normalize(),
        }
    }
}

/// The file that an entry of `extends` names.
fn locate_base(base: &Value, folder: &Path, disk: &Disk) -> Result<PathBuf, String> {
    let name = base.as_str().filter(|name| !name.is_empty());
    let name = (name.ok_or_else(|| format!("extends: {base} names no file"))?).replace('\\', "/");
    if !(name.starts_with("./") || name.starts_with("../") || Path::new(&name).has_root()) {
        return find_preset(disk, folder, &name).ok_or_else(|| format!("{name} is not found"));
    }
    let exact = folder.join(&name).normalize();
    Ok(match exact.is_file() || name.ends_with(".json") {
        true => exact,
        false => exact.with_added_extension("json"),
    })
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
