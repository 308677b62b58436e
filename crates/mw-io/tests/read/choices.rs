//! Tables of people's choices.

use mw_io::ErrorKind::{Ambiguous, Malformed};

use crate::*;

#[track_caller]
fn assert_choices(options: Options, text: &str, expected: &str) -> Input {
    let input = assert_edges(&options.with_format(Format::Choices), text, expected);
    #[cfg(feature = "certificate-file")]
    {
        let reading = mw_io::certificate_file::Reading::of(&input);
        let again =
            reading.replay(text.as_bytes(), "other.tsv".as_ref(), mw_io::Objective::Minimize);
        assert_eq!(listing(&again.unwrap().0), expected, "{text:?} with {}", reading.flags());
    }
    input
}

#[test]
fn a_choice_weighs_its_rank() {
    for text in [
        "name,first,second\nP 1,Art,Law\nP 2,Law,\n",
        "P 1,Art,Law\nP 2,Law\n",
        "P 1\tArt\tLaw\nP 2\tLaw\n",
        "student;a;b\nP 1;Art;Law\nP 2;Law;-\n",
        "Spring term,,\n,,\nWho?,1st choice,2nd choice\nP 1,Art,Law\nP 2,Law,none\n",
        "Choice 2,Choice 1,Name\nLaw,Art,P 1\n,Law,P 2\n",
        "Name,1st choice (2026),2nd choice (2026)\nP 1,Art,Law\nP 2,Law,\n",
        "Class,Student,Course 1,Course 2,Remarks\n7a,P 1,Art,Law,\n7b,P 2,Law,,none of the rest\n",
        ",name,choice1,choice2\n0,P 1,Art,Law\n1,P 2,Law,\n",
        "\"name\" \"first\" \"second\"\n\"1\" \"P 1\" \"Art\" \"Law\"\n\"2\" \"P 2\" \"Law\" NA\n",
        "Timestamp,Email,Your name,Top 2 [First choice],Top 2 [Second choice]\n\
         9/1/2025 8:00:01,a@example.org,P 1,Art,Law\n9/1/2025 8:10:00,b@example.org,P 2,Law,\n",
        "2025-09-01 08:00,P 1,a@example.org,Art,Law\n2025-09-01 08:10,P 2,b@example.org,Law,\n",
    ] {
        let input = assert_choices(auto(), text, "P 1-Art:1 P 1-Law:2 P 2-Law:1");
        assert_eq!(input.sides(), Some((2, 2)), "{text:?}");
    }
}

#[test]
fn courses_may_be_numbers_or_look_like_a_header() {
    for text in
        ["student,1,2\n1,2,1\n2,1,\n", "1,2,1\n2,1,\n", "id,choice 1,choice 2\n1,2,1\n2,1,\n"]
    {
        assert_choices(auto(), text, "1-2:1 1-1:2 2-1:1");
    }
    let text = "a,Option 1,Option 2\nb,Option 2,\n";
    assert_choices(auto(), text, "a-Option 1:1 a-Option 2:2 b-Option 2:1");
}

#[test]
fn gaps_and_repeats_keep_the_ranks() {
    let text = "time,name,first,second,third\n8,a,Art,Art,Law\n9,b,,,\n9,c,,Law,\n";
    let input = assert_choices(auto(), text, "a-Art:1 a-Law:3 c-Law:2");
    assert_eq!(input.sides(), Some((3, 2)));
    for words in ["passed over \"time\"", "1 repeated choice on line 2", "no choice in 1 row"] {
        assert_note(&input, words);
    }
}

#[test]
fn doubts_are_refused_until_an_option_settles_them() {
    let twice = "mail,name,first,second\na@x.org,P,Art,Law\nb@x.org,P,Law,\n";
    for (text, kind, line, words) in [
        (twice, Ambiguous, 3, "\"P\" is on line 2 too"),
        ("First name,Last name,choice 1\nP,Q,Art\n", Ambiguous, 1, "names the people"),
        ("name,choice 1,choice 3\nP,Art,Law\n", Ambiguous, 1, "skips or repeats a rank"),
        ("name,choice 1,Why choice 1?\nP,Art,fun\n", Ambiguous, 1, "skips or repeats a rank"),
        ("name,choice 1,reserve\nP,Art,Law\nQ,Law,Art\n", Ambiguous, 1, "\"reserve\" may hold"),
        ("student,course,rank\nP,Art,1\nQ,Law,2\n", Ambiguous, 1, "\"rank\" does not seem"),
        ("name,ranking\nP,\"Art;Law\"\n", Ambiguous, 1, "\"ranking\" does not seem"),
        ("name,Art,Law\nP,1,2\nQ,2,1\n", Ambiguous, 1, "--format matrix"),
        ("name,Art,Law\nP,2nd choice,1st choice\nQ,1st choice,\n", Ambiguous, 1, "their ranks"),
        ("name,1st choice term 1,1st choice term 2\nP,Art,Law\n", Ambiguous, 1, "repeats a rank"),
        ("wer,a,b\nP,Art,Law\nQ,Law,Art\n", Ambiguous, 1, "--header yes or --header no"),
        ("name,first\nP,Art\n,Law\n", Malformed, 3, "has no name"),
        ("name,first\nP,Art\nQ,Art\nR,Art,Law\n", Malformed, 4, "3 cells"),
        ("name,first\nP,Art\nname,first\n", Malformed, 3, "repeats the header"),
    ] {
        assert_refused(&named(Format::Choices), text, kind, line, words);
    }
    let by_mail = auto().with_columns(["mail", "3-4"]);
    assert_choices(by_mail, twice, "a@x.org-Art:1 a@x.org-Law:2 b@x.org-Law:1");
}

#[test]
fn choices_do_not_pass_for_an_edge_list() {
    for text in ["name,first,second\nP,101,102\nQ,102,103\n", "id,pref1,pref2,pref3\n1,7,8,9\n"] {
        assert_refused(&auto(), text, Ambiguous, 1, "--format choices");
    }
    assert_refused(&auto(), "P,Art,Law\nQ,Law,Art\n", ErrorKind::Weight, 1, "--format choices");
    assert_note(
        &read(&auto(), "name,course 1,course 2\nP,101,102\nQ,102,103\n"),
        "--format choices",
    );
    assert_edges(&auto(), "option1,option2,score\nArt,Law,3\n", "Art-Law:3");
    assert_edges(&auto(), "weight,first,second\n3,Art,Law\n", "Art-Law:3");
}

#[test]
fn two_spellings_of_a_name_get_a_note() {
    let read = |text: String| read(&named(Format::Choices), text);
    for other in ["ART 1", "Art 1.", "Art1", "Ａｒｔ 1"] {
        assert_note(&read(format!("name,first\nP,Art 1\nQ,{other}\n")), "count as two");
        assert_note(&read(format!("name,first\nArt 1,P\n{other},Q\n")), "count as two");
    }
    assert_eq!(read("name,first\nP,C\nQ,C++\n".into()).notes().len(), 1);
}
