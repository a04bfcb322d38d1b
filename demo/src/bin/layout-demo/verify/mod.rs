//! The `verify` command.

mod example_block;

use crate::failure::Failure;
use layout_demo::{Audit, Opened, SceneName};
use layout_runtime::Gpu;

/// Prints every table, and returns the verdict if all of them agree.
pub(crate) fn run(gpu: &Gpu) -> Result<String, Failure> {
    let mut audit = Audit::new(gpu);
    let mut rows = 0;
    let mut differences = 0;
    let mut print = |audit: &mut Audit<'_>| {
        audit.take().iter().try_for_each(|table| {
            rows += table.rows.len();
            differences += table.differences();
            say!("{table}")
        })
    };
    example_block::check(gpu, &mut audit)?;
    print(&mut audit)?;
    for name in SceneName::ALL {
        say!("== {name}")?;
        match name.open(gpu)? {
            Opened::LeftOut(why) => say!("{why}")?,
            Opened::Scene(scene) => {
                scene.audit(&mut audit)?;
                print(&mut audit)?;
                scene.remark().map_or(Ok(()), |remark| say!("{remark}\n"))?;
            }
        }
    }
    if differences > 0 {
        return Err(Failure::Differences(differences));
    }
    Ok(format!("all {rows} rows agree with the driver"))
}
