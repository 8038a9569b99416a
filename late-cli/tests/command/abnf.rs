use crate::Folder;

const OCTETS: &str = "s = 1*(ALPHA / %xC2-DF %x80-BF)";

#[test]
fn imports_and_the_start_decide_what_must_be_defined() {
    let folder = Folder::new()
        .with("web.abnf", "hosts = 1#name\nname = <host, see [URI]>\nok = \"ok\"")
        .with("uri.txt", "host = 1*letter")
        .with("letters.abnf", "letter = ALPHA");
    folder.run("parse web.abnf", "a").assert_complains(2, "web.abnf:2:8");
    folder.run("parse web.abnf --start OK --count", "ok").assert_prints(0, "1\n");
    folder.run("parse web.abnf --start DIGIT", "7").assert_prints(0, "(DIGIT 7)\n");
    folder.run("check web.abnf --start no", "").assert_complains(2, "no nonterminal `no`");
    folder.run("parse web.abnf --import uri.txt", "a").assert_complains(2, "uri.txt:1:10");
    let both = "parse web.abnf --import uri.txt --import letters.abnf --import uri.txt --count";
    folder.run(both, "a, bc").assert_prints(0, "1\n");
    folder.run("check sums.gr --import uri.txt", "").assert_complains(2, "only ABNF");
}

#[test]
fn bytes_are_read_undecoded() {
    let folder = Folder::new().with("s.abnf", OCTETS);
    folder.run("parse s.abnf --bytes --count", "bÄr").assert_prints(0, "1\n");
    let lines = folder.run("parse s.abnf --bytes --lines --json", b"\xc3\x84\r\n\na\xff\n");
    let [first, second] = lines.objects().try_into().unwrap();
    assert_eq!((&first["tokens"], &second["error"]["offset"]), (&2.into(), &6.into()));
    let found = folder.run("find s.abnf --bytes --longest", b"\xef\xbb\xbfb\xc3\x84\0");
    found.assert_prints(0, "3\t6\tb\\xC3\\x84\n");
    folder.run("chart s.abnf --bytes", b"\xff").assert_complains(1, "found `\\xFF`");
    folder.run("parse sums.gr --bytes", "1").assert_complains(2, "grammar of characters");
}

#[test]
fn an_error_says_which_reading_of_the_input_would_do() {
    let folder = Folder::new()
        .with("s.abnf", OCTETS)
        .with("loose.abnf", "s = *(ALPHA / LF) CRLF")
        .with("line.abnf", "s = ALPHA CRLF");
    folder.run("parse s.abnf", "bÄr").assert_complains(1, "with --bytes");
    folder.run("parse s.abnf", b"\0\0\x01\xff\xfe").assert_complains(2, "--bytes reads");
    assert!(!folder.run("parse s.abnf", "b-Ä").err.contains("bytes"));
    folder.run("parse loose.abnf", "a\n").assert_complains(1, "with CRLF, the grammar accepts");
    folder.run("parse line.abnf --lines", "a\r\n").assert_complains(1, "--lines takes each");
}
