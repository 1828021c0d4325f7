relparse::grammar! {
    struct Twice;
    nodes first;
    nodes second;
    nodes "third";
    pub top = "a" => Name { field: 1 };
}

// The views are there in spite of the mistake, so their uses add no errors.
relparse::grammar! {
    struct Misspelt;
    nodes ast;
    token NAME = r"[a-z]+";
    pub query = "where" where_expr:NAME colum?;
    column = NAME;
}

fn condition<'input>(query: ast::Query<'_, 'input>) -> &'input str {
    query.where_expr().text()
}

fn main() {
    let _ = |query: ast::Query| query.were_expr();
}
