//! A data service on loopback.

use std::{
    collections::BTreeMap,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    sync::{Arc, Mutex},
};

/// The path of a call and its query, decoded.
#[derive(Clone, Debug)]
pub struct Call {
    pub path: String,
    pub query: BTreeMap<String, String>,
}

/// A status with any further header lines, and a body.
pub type Reply = (&'static str, String);

pub struct Mock {
    pub url: String,
    calls: Arc<Mutex<Vec<Call>>>,
}

impl Mock {
    /// Where `answer` gives nothing, the connection is dropped.
    pub fn start(answer: impl Fn(&Call) -> Option<Reply> + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            calls: Arc::default(),
        };
        let calls = Arc::clone(&mock.calls);
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                let target = head.first().and_then(|line| line.split(' ').nth(1)?.split_once('?'));
                let Some((path, query)) = target else { continue };
                let query = form_urlencoded::parse(query.as_bytes()).into_owned().collect();
                let call = Call { path: path.to_owned(), query };
                let reply = answer(&call);
                calls.lock().unwrap().push(call);
                if let Some((status, body)) = reply {
                    let length = body.len();
                    let _ = write!(
                        stream,
                        "HTTP/1.1 {status}\r\nContent-Length: {length}\r\n\r\n{body}"
                    );
                }
            }
        });
        mock
    }

    /// The calls since this was last asked.
    pub fn calls(&self) -> Vec<Call> {
        std::mem::take(&mut self.calls.lock().unwrap())
    }
}
