//! The ambiguity lint finds mistakes that are planted deep in a sound grammar.

const SQL: &str = r#"(relparse)
    #[deny(ambiguity)] struct Sql;
    skip r"\s+"; token NAME = r"[a-z]+"; token NUMBER = r"[0-9]+"; token TEXT = r"'[^']*'";

    pub script = statement ++ ";" ";"?;
    statement = query | insert | update | delete | create | "begin" script "commit" | "if" condition "then" statement "fi";
    insert = "insert" "into" path ("(" NAME ++ "," ")")? "values" ("(" condition ++ "," ")") ++ ",";
    update = "update" path "set" (NAME "=" value) ++ "," filter?;
    delete = "delete" "from" path filter?;
    create = "create" "table" path "(" column ++ "," ","? ")";
    column = NAME NAME ("(" NUMBER ")")? ("primary" "key" | "not" "null" | "check" "(" condition ")")*;
    query = select ++ ("union" "all"? | "except") ("order" "by" (condition ("asc" | "desc")?) ++ ",")? ("limit" NUMBER)?;
    select = "select" "distinct"? item ++ "," ("from" table ++ ",")? filter? ("group" "by" value ++ ",")?;
    filter = "where" condition;
    item = "*" | NAME "." "*" | condition alias?;
    alias = "as"? NAME;
    path = NAME ++ ".";
    table = path alias? | "(" query ")" alias > left { table ("left" | "right")? "join" table "on" condition };
    value = NUMBER | TEXT | "null" | path | NAME "(" condition ** "," ")" | "(" condition ")" | "(" query ")"
        | "case" condition? ("when" condition "then" condition)+ ("else" condition)? "end"
        > "-" value
        > left { value ("*" | "/") value }
        > left { value ("+" | "-") value };
    condition = value
        > nonassoc { condition "not"? "between" value "and" condition | condition "not"? "in" "(" value ++ "," ")" }
        > nonassoc { condition ("=" | "<" | ">") condition }
        > condition "is" "not"? "null"
        > "not" condition
        > left { condition "and" condition }
        > left { condition "or" condition };
"#;

fn messages(grammar: &str) -> Vec<String> {
    crate::expand(grammar.parse().unwrap()).mistakes.into_iter().map(|mistake| mistake.message).collect()
}

#[test]
fn planted_ambiguities_are_found() {
    assert_eq!(messages(SQL), Vec::<String>::new());
    let plants = [
        (r#"> left { condition "or" condition }"#, r#"> condition "or" condition"#),
        (r#"| "null" |"#, r#"| "null" | value "||" value |"#),
        (r#"statement "fi""#, r#"statement ("else" statement)?"#),
        (r#""on" condition }"#, r#"("on" condition)? | table "natural" table }"#),
        (r#"column ++ "," ","?"#, r#"(column ","?)+ ","?"#),
        (r#"statement ++ ";" ";"?"#, r#"(statement ";"?) ++ ";" ";"?"#),
        (
            r#"| "(" query ")"
"#,
            r#"| "(" query ")" | NAME "(" NUMBER ")" "#,
        ),
        (r#"> condition "is""#, r#"> condition "in" "(" NUMBER "," NUMBER ")" | condition "is""#),
        (r#""between" value"#, r#""between" condition"#),
        (r#"condition)? "end""#, r#"condition)? "end"?"#),
        (r#""not" "null" |"#, r#""not" "null" | "not" | "null" |"#),
    ];
    let missed = plants.iter().filter(|(sound, planted)| {
        !messages(&SQL.replacen(sound, planted, 1)).iter().any(|message| message.contains("is ambiguous"))
    });
    assert_eq!(missed.map(|plant| plant.1).collect::<Vec<_>>(), Vec::<&str>::new());
}
