//! What `opra` certifies, `validator` checks.

use crate::run::shell;

#[test]
fn one_file_certifies_a_file_of_networks_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let networks = |last: &str| format!("((A 0_0 B) (B 0_0 C)) ((A 0_4 B) (B 0_4 C) ({last}))");
    std::fs::write(folder.path().join("given.lisp"), networks("C 0_4 A")).unwrap();
    std::fs::write(folder.path().join("other.lisp"), networks("A 0_4 C")).unwrap();
    for command in ["close", "close --within 2", "solve", "solve --count", "solve --all", "realize"] {
        let status = |command: &str| shell(folder.path(), command).0;
        assert_eq!(status(&format!("opra {command} --m 2 given.lisp --certificate proof.json")), 1);
        let checks = ["given", "other"].map(|name| status(&format!("validator check {name}.lisp proof.json")));
        assert_eq!(checks, [0, 1], "{command}");
        std::fs::remove_file(folder.path().join("proof.json")).unwrap();
    }
}
