//! The example `language_server`, as an editor meets it: a process that speaks the protocol.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

const URI: &str = "file:///test.lua";

struct Editor {
    server: Child,
    answers: BufReader<ChildStdout>,
}

impl Editor {
    /// With the diagnostics of `text`.
    fn open(text: &str) -> (Self, Vec<Value>) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lua_language_server"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor = Self { answers: BufReader::new(server.stdout.take().unwrap()), server };
        let greeting = editor.request("initialize", json!({ "capabilities": {} })).unwrap();
        assert_eq!(greeting["capabilities"]["selectionRangeProvider"], true);
        editor.notify("initialized", json!({}));
        editor.notify("textDocument/didOpen", json!({ "textDocument": { "uri": URI, "text": text } }));
        let diagnostics = editor.diagnostics();
        (editor, diagnostics)
    }

    fn change(&mut self, text: &str) -> Vec<Value> {
        let parameters = json!({ "textDocument": { "uri": URI }, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", parameters);
        self.diagnostics()
    }

    /// About the open file.
    fn ask(&mut self, method: &str, mut parameters: Value) -> Vec<Value> {
        parameters["textDocument"] = json!({ "uri": URI });
        serde_json::from_value(self.request(&format!("textDocument/{method}"), parameters).unwrap()).unwrap()
    }

    fn request(&mut self, method: &str, parameters: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.to_string(), parameters).into());
        let Some(Message::Response(response)) = Message::read(&mut self.answers).unwrap() else { panic!() };
        response.response_result.map_err(|error| error.code)
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.to_string(), parameters).into());
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn diagnostics(&mut self) -> Vec<Value> {
        let Some(Message::Notification(notification)) = Message::read(&mut self.answers).unwrap() else {
            panic!()
        };
        assert_eq!(notification.method, "textDocument/publishDiagnostics");
        notification.params["diagnostics"].as_array().unwrap().clone()
    }

    fn close(mut self) {
        assert_eq!(self.request("shutdown", Value::Null), Ok(Value::Null));
        self.notify("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

/// Within one line.
fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": position(line, start), "end": position(line, end) })
}

fn strings(items: &[Value], key: &str) -> Vec<String> {
    items.iter().map(|item| item[key].as_str().unwrap().to_string()).collect()
}

#[test]
fn every_error_is_shown_in_utf16_and_has_its_fix() {
    let (mut editor, errors) =
        Editor::open("print('😀é', (1 + 2)\r\nlocal a <cnst> = 1\r\nif a = 1 then end\r\n");
    let ranges: Vec<Value> = errors.iter().map(|error| error["range"].clone()).collect();
    assert_eq!(ranges, [range(1, 0, 5), range(2, 5, 6), range(1, 9, 13)]);
    assert_eq!(errors[0]["relatedInformation"][0]["location"]["range"], range(0, 5, 6));
    let fixes = editor.ask("codeAction", json!({ "range": range(1, 2, 2) }));
    assert_eq!(fixes[0]["edit"]["changes"][URI], json!([{ "range": range(0, 20, 20), "newText": ")" }]));
    let fixes = editor.ask("codeAction", json!({ "range": range(2, 5, 5) }));
    assert_eq!(strings(&fixes, "title"), ["replace `=` with `==`"]);
    assert_eq!(editor.change("print('😀é', (1 + 2))"), [Value::Null; 0]);
    editor.close();
}

#[test]
fn completion_goes_on_after_a_mistake() {
    let (mut editor, _) = Editor::open("local total, thing = 1 + , 2\nif '😀' th\nx = to\nif a then x() ");
    let items = editor.ask("completion", json!({ "position": position(1, 10) }));
    assert_eq!(
        items,
        [json!({ "label": "then", "textEdit": { "range": range(1, 8, 10), "newText": "then" } })]
    );
    assert_eq!(
        strings(&editor.ask("completion", json!({ "position": position(2, 99) })), "label"),
        ["total"]
    );
    let next = strings(&editor.ask("completion", json!({ "position": position(3, 14) })), "label");
    assert!(next.contains(&"elseif".to_string()) && !next.contains(&"then".to_string()), "{next:?}");
    editor.close();
}

#[test]
fn a_broken_file_has_an_outline_and_selections() {
    let (mut editor, _) =
        Editor::open("function a.b()\n  local c = (1 + 2 * 3\n  local function d() end\nend");
    let outline = editor.ask("documentSymbol", json!({}));
    assert_eq!(
        (strings(&outline, "name"), &outline[0]["selectionRange"]),
        (vec!["a.b".into()], &range(0, 9, 12))
    );
    assert_eq!(strings(outline[0]["children"].as_array().unwrap(), "name"), ["c", "d"]);
    let selection = &editor.ask("selectionRange", json!({ "positions": [position(1, 17)] }))[0];
    let outwards = std::iter::successors(Some(selection), |selection| selection.get("parent"));
    let ranges: Vec<Value> = outwards.take(3).map(|selection| selection["range"].clone()).collect();
    assert_eq!(ranges, [range(1, 17, 18), range(1, 17, 22), range(1, 13, 22)]);
    editor.close();
}

#[test]
fn it_survives_deep_files_and_wrong_requests() {
    let (mut editor, errors) = Editor::open(&"function f() ".repeat(20_000));
    assert!(!errors.is_empty());
    assert_eq!(editor.ask("documentSymbol", json!({})).len(), 1);
    assert_eq!(
        editor.ask("selectionRange", json!({ "positions": [position(0, 200_000), position(7, 7)] })).len(),
        2
    );
    assert_eq!(editor.request("textDocument/hover", json!({})), Err(ErrorCode::MethodNotFound as i32));
    assert_eq!(editor.request("textDocument/completion", json!({})), Err(ErrorCode::InvalidParams as i32));
    editor.close();
}
