//! `radicand completions` and `radicand man`.

use std::io::{self, Write};

use clap_mangen::Man;

use crate::arguments::command;
use crate::output::write_out;

pub fn completions(shell: clap_complete::Shell) {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "radicand", &mut script);
    write_out(&script);
}

/// Preformatted text.
fn write_examples(page: &mut Vec<u8>, command: &clap::Command) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(page, ".PP\n.nf\n{}\n.fi", text.replace('-', r"\-").replace('\'', r"\(aq"))
}

fn write_page(page: &mut Vec<u8>) -> io::Result<()> {
    let mut main = command().disable_help_subcommand(true);
    main.build();
    let man = Man::new(main.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_description_section(page)?;
    write_examples(page, &main)?;
    for command in main.get_subcommands() {
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        writeln!(page, ".SH \"RADICAND {}\"\n{about}", command.get_name().to_uppercase())?;
        let man = Man::new(command.clone());
        let mut sections = Vec::new();
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        page.write_all(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").as_bytes())?;
        write_examples(page, command)?;
    }
    Ok(())
}

/// One page, with a section for each command.
pub fn man_page() {
    let mut page = Vec::new();
    write_page(&mut page).expect("a vector takes every write");
    write_out(&page);
}
