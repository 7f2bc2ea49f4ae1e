//! Sweeps over imported networks.

use super::*;
use crate::sweep::{LocalFiles, read_sweep};
use Axis::*;

#[test]
fn a_file_gives_n_to_the_cell_and_to_formulas() {
    let plan = shared_bit("file = 'square.txt'; k = 'n/2'");
    assert_eq!(
        shown(&plan, &[Topology, N, K, File, Component, Window]),
        "file/4/2/square.txt/all/-"
    );
    assert_eq!((plan.notes.len(), plan.warnings.len()), (1, 0));
    assert_eq!(plan.networks[0].file.as_deref(), Some("square.txt"));
}

#[test]
fn another_n_beside_a_file_draws_a_warning() {
    assert!(shared_bit("file = 'square.txt'; n = 4").warnings.is_empty());
    let plan = shared_bit("topology = ['file', 'ring']; file = 'square.txt'; n = [8, 9]");
    assert_eq!(shown(&plan, &[N]), "4 8 9");
    assert!(
        plan.warnings[0].to_string().contains("`square.txt`, whose cells have its own 4 nodes")
    );
}

#[test]
fn files_with_one_network_give_one_cell() {
    let plan = shared_bit(
        "file = ['square.txt', 'square.csv', 'split.txt', 'path.txt']; component = 'largest'",
    );
    assert_eq!(shown(&plan, &[File]), "square.txt path.txt");
    assert_eq!(ids(&plan)[..1], ids(&shared_bit("file = 'square.csv'")));
    assert!(plan.notes.iter().any(|note| note.starts_with("`square.csv` holds the same network")));
}

#[test]
fn a_trace_is_read_once_for_all_its_windows() {
    let mut shelf = Shelf::default();
    let text = "[grid]; algorithm = 'ppush'; topology = 'trace'; file = 'contacts.txt'; \
        window = [20, 50]; repeat = [true, false]; columns = ['t', 'u', 'v']";
    let plan = parse_from(&mut shelf, text).unwrap();
    assert_eq!(shown(&plan, &[Window, Tau, Repeat]), "20/1/true 20/1/false 50/1/true 50/1/false");
    assert_eq!((plan.networks.len(), shelf.reads.len()), (2, 1));
    assert!(plan.cells[0].rules.repeat && !plan.cells[1].rules.repeat);
}

#[test]
fn a_file_that_cannot_be_used_is_an_error_at_its_line() {
    let refused = |lines, line, words: &[_]| {
        assert_refused(&format!("[grid]; algorithm = 'ppush'; {lines}"), line, words)
    };
    refused("file = [; 'path.txt',; 'gone.txt']", 5, &["`gone.txt`", "no such file", "relative"]);
    refused("file = \"data\\new.txt\"", 3, &["`data\\new.txt`", "with `/`"]);
    refused("file = 'split.txt'", 3, &["component = \"largest\""]);
    refused("file = 'path.txt'; format = 'xlsx'", 4, &["xlsx"]);
    refused("file = 'path.txt'; columns = ['u']", 4, &["columns"]);
    refused("topology = 'trace'", 1, &["lacks `file`"]);
}

#[test]
fn only_plain_files_of_a_fair_size_are_opened() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = folder.path().join("s.toml");
    std::fs::write(folder.path().join("edges.txt"), "1 2").unwrap();
    std::fs::File::create(&sweep).unwrap().set_len((1 << 20) + 1).unwrap();
    assert!(read_sweep(&sweep).unwrap_err().to_string().contains("limit of 1 MiB"));
    let mut beside =
        LocalFiles { folder: sweep.parent().unwrap().into(), falls_back: false, memory: None };
    assert_eq!(&*beside.read("edges.txt").unwrap(), b"1 2");
    assert!(beside.read("gone.txt").unwrap_err().contains("no such file"));
    assert!(beside.read(".").unwrap_err().contains("folder"));
    #[cfg(unix)]
    {
        let made = std::process::Command::new("mkfifo").arg(folder.path().join("pipe")).status();
        assert!(made.unwrap().success());
        assert!(beside.read("pipe").unwrap_err().contains("pipe or a device"));
    }
}
