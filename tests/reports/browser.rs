//! Headless Chromium, driven through the DevTools protocol on a pipe.

use std::{
    env,
    io::{BufRead, BufReader, Write},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    sync::mpsc::{Receiver, channel},
    time::Duration,
};

use serde_json::{Value, json};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(180);
const FLAGS: &str = "--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync --window-size=1100,900";

/// A browser with one page open.
pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    events: Vec<Value>,
    session: Option<Value>,
    calls: u64,
    _profile: TempDir,
}

fn executable() -> PathBuf {
    let folders: Vec<PathBuf> = env::split_paths(&env::var_os("PATH").unwrap()).collect();
    let mut on_path = ["chromium", "chromium-browser", "google-chrome"]
        .into_iter()
        .flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    let chosen = env::var_os("HEATPLAN_CHROMIUM").map(PathBuf::from);
    chosen
        .or_else(|| on_path.find(|path| path.is_file()))
        .expect("no browser: install chromium, or name one in HEATPLAN_CHROMIUM")
}

impl Browser {
    /// Returns once `page` has loaded.
    pub fn open(page: &Path) -> Self {
        Self::visit(&format!("file://{}", page.display()))
    }

    /// The same for an address.
    pub fn visit(url: &str) -> Self {
        let profile = tempfile::tempdir().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // Chromium listens on descriptor 3 and answers on 4.
        let mut process = Command::new("sh")
            .args(["-c", "exec \"$0\" \"$@\" 3<&0 4>&1 >/dev/null 2>&1"])
            .arg(executable())
            .args(FLAGS.split_whitespace())
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = channel();
        let answers = BufReader::new(process.stdout.take().unwrap()).split(0);
        std::thread::spawn(move || {
            for bytes in answers.map_while(Result::ok) {
                let _ = sender.send(serde_json::from_slice(&bytes).unwrap());
            }
        });
        let mut browser =
            Self { process, messages, events: vec![], session: None, calls: 0, _profile: profile };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let attach = json!({ "targetId": target["targetId"], "flatten": true });
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].clone());
        for domain in ["Page", "Network", "Runtime", "Log"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.events.clear();
        browser.call("Page.navigate", json!({ "url": url }));
        browser.wait_for_load(0);
        browser
    }

    /// Returns once pages have loaded more than `before` times.
    pub fn wait_for_load(&mut self, before: usize) {
        while self.events_of("Page.loadEventFired").len() <= before {
            self.events.push(self.messages.recv_timeout(PATIENCE).expect("no page loaded"));
        }
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut request = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        write!(self.process.stdin.as_ref().unwrap(), "{request}\0").unwrap();
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("the browser is silent");
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].clone();
            }
            self.events.push(message);
        }
    }

    /// The value of a JavaScript expression in the page.
    pub fn evaluate(&mut self, expression: &str) -> Value {
        let request =
            json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        let answer = self.call("Runtime.evaluate", request);
        assert!(answer["exceptionDetails"].is_null(), "{answer}");
        answer["result"]["value"].clone()
    }

    /// Returns once `condition` holds and the page has drawn itself again. A new size of window
    /// reaches the page some time after the call that set it.
    pub fn wait_for(&mut self, condition: &str) {
        self.evaluate(&format!(
            "new Promise(done => {{
                const look = () => requestAnimationFrame({condition} ? done : look);
                look();
            }})"
        ));
    }

    /// The parameters of each event of one kind so far.
    pub fn events_of(&self, method: &str) -> Vec<&Value> {
        self.events.iter().filter(|event| event["method"] == method).map(|e| &e["params"]).collect()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // `wait` closes the pipe, at which Chromium ends itself and its helpers.
        let _ = self.process.wait();
    }
}
