//! The conversation with an editor. It sends the whole text at each change, and the server parses the whole text.

use std::collections::HashMap;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use relparse::Grammar;
use serde_json::{Value, json};

use crate::document::Document;
use crate::features::Language;

pub type Outcome = Result<(), Box<dyn std::error::Error>>;

/// By URI.
type Documents = HashMap<String, Document>;

pub fn serve<G: Grammar>(language: &Language<G>) -> Outcome {
    let (connection, threads) = Connection::stdio();
    connection.initialize(json!({
        "textDocumentSync": { "openClose": true, "change": 1 },
        "codeActionProvider": true,
        "completionProvider": {},
        "documentSymbolProvider": true,
        "selectionRangeProvider": true,
    }))?;
    let mut documents = Documents::new();
    let mut changed = Vec::new();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => {
                connection.sender.send(respond(language, &documents, request).into())?
            }
            Message::Notification(notification) => changed.extend(update(&mut documents, &notification)),
            Message::Response(_) => {}
        }
        // If more keystrokes are waiting, the errors of this one are out of date already.
        if connection.receiver.is_empty() {
            changed.dedup();
            for uri in changed.drain(..) {
                let diagnostics =
                    documents.get(&uri).map_or(Vec::new(), |document| language.diagnostics(document));
                let parameters = json!({ "uri": uri, "diagnostics": diagnostics });
                let method = "textDocument/publishDiagnostics".to_string();
                connection.sender.send(Notification::new(method, parameters).into())?;
            }
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

/// Returns the URI of the document that has changed, if one has.
fn update(documents: &mut Documents, Notification { method, params }: &Notification) -> Option<String> {
    let uri = params["textDocument"]["uri"].as_str()?;
    let text = match method.as_str() {
        "textDocument/didOpen" => Some(params["textDocument"]["text"].as_str()?),
        "textDocument/didChange" => Some(params["contentChanges"].as_array()?.last()?["text"].as_str()?),
        "textDocument/didClose" => None,
        _ => return None,
    };
    documents.remove(uri);
    documents.extend(text.map(|text| (uri.to_string(), Document::new(uri, text))));
    Some(uri.to_string())
}

fn respond<G: Grammar>(language: &Language<G>, documents: &Documents, request: Request) -> Response {
    let Request { id, method, params } = request;
    let document = params["textDocument"]["uri"].as_str().and_then(|uri| documents.get(uri));
    let answer = match method.as_str() {
        "textDocument/codeAction" => document.and_then(|document| {
            let [start, end] = ["start", "end"].map(|side| document.offset(&params["range"][side]));
            Some(language.fixes(document, start?..end?))
        }),
        "textDocument/completion" => document
            .and_then(|document| Some(language.completions(document, document.offset(&params["position"])?))),
        "textDocument/documentSymbol" => document.map(|document| language.outline(document)),
        "textDocument/selectionRange" => document.and_then(|document| {
            let cursors = params["positions"].as_array()?.iter().map(|position| document.offset(position));
            Some(language.selections(document, &cursors.collect::<Option<Vec<_>>>()?))
        }),
        _ => {
            return Response::new_err(
                id,
                ErrorCode::MethodNotFound as i32,
                format!("{method} is not supported"),
            );
        }
    };
    match answer {
        Some(answer) => Response::new_ok(id, Value::from(answer)),
        None => {
            Response::new_err(id, ErrorCode::InvalidParams as i32, "no open file has this place".to_string())
        }
    }
}
