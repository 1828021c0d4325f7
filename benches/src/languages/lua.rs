//! Lua, beside `luac` and full_moon.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::agreement::{Judges, check};
use super::parser::Lua;
use super::{load, pass};
use crate::measure::medians;
use crate::report::{Ratios, time};

pub fn files(folders: &[PathBuf]) -> std::io::Result<Vec<(PathBuf, String)>> {
    load(folders, &["lua", "nse"])
}

pub fn full_moon(text: &str) -> Option<full_moon::ast::Ast> {
    full_moon::parse_fallible(text, full_moon::LuaVersion::lua54()).into_result().ok()
}

pub fn compare(folders: &[PathBuf], ratios: &mut Ratios) -> std::io::Result<()> {
    let judges = Judges {
        ours: |text| Lua::new().parse(text).is_ok(),
        tokens: |text| Lua::new().tree(text).unwrap().tokens().map(|token| token.span()).collect(),
        theirs: &mut |path: &Path| Ok(Command::new("luac5.4").arg("-p").arg(path).output()?.status.success()),
    };
    let mut texts = check("Lua", files(folders)?, judges)?;
    let all = texts.len();
    texts.retain(|text| full_moon(text).is_some());
    println!("\nfull_moon refuses {} of those, which are left out of the times.", all - texts.len());
    let times = medians(
        9,
        [&mut || pass(&texts, |text| Lua::new().parse(text).unwrap()), &mut || pass(&texts, full_moon)],
    );
    ratios.add("Lua, to an AST", "full_moon", times, time, Some(3.0));
    Ok(())
}
