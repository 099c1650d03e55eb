// The page's half of the viewer, for a notebook and for the web server alike. It sends input and paints frames; the
// tools and panels are all in those frames. session.py lists the messages.

const LARGEST_SIDE = 4096; // As in session.py.
const CHUNK = 512 * 1024; // The bytes of an upload in one message.
const LONGEST_PASTE = 100_000;
const ZOOM_PER_NOTCH = 1.15; // The viewer's, so that the scene follows the fingers of a pinch.
const BUTTONS = { left: 1, right: 2, middle: 4 }; // Their bits in `PointerEvent.buttons`.
const CURSORS = { arrow: "default", text: "text", crosshair: "crosshair", hand: "pointer" };

function element(tag, style, parent) {
  const made = parent.appendChild(document.createElement(tag));
  made.style.cssText = style;
  return made;
}

/** Keeps an event from the browser, and from the page around the viewer. */
function keep(event) {
  event.preventDefault();
  event.stopPropagation();
}

/** Sends events in order. If the viewer falls behind, they wait here, where moves can be merged. */
class Outbox {
  #send;
  #events = [];
  #sent = 0;
  #handled = 0;
  #sentAt = 0;

  constructor(send) {
    this.#send = send;
  }

  /** `replaces` says that only the latest of such events in a row matters. */
  add(event, replaces = false) {
    const last = this.#events.at(-1);
    if (last?.kind === event.kind && (replaces || event.kind === "wheel")) {
      if (event.kind === "wheel") event.notches = Math.max(-1000, Math.min(event.notches + last.notches, 1000));
      this.#events.pop();
    }
    this.#events.push(event);
    // A very long lasso keeps every other point. Past that, what is oldest is given up.
    if (this.#events.length > 500) this.#events = this.#events.filter((e, i) => e.kind !== "move" || i % 2 === 0);
    if (this.#events.length > 900) this.#events.splice(0, 450, { kind: "focus_lost" });
    this.#flush();
  }

  handled(serial) {
    this.#handled = serial;
    this.#flush();
  }

  #flush() {
    // After a long silence one more message goes out, in case those before it were lost.
    const behind = this.#sent - this.#handled >= 16 && performance.now() - this.#sentAt < 5000;
    if (behind || this.#events.length === 0) return;
    this.#sentAt = performance.now();
    this.#send({ type: "input", serial: ++this.#sent, events: this.#events.splice(0) });
  }
}

/** Turns the mouse, fingers and keys on a canvas into the viewer's events. */
class Input {
  #canvas;
  #emit;
  #buttons = 0;
  #fingers = new Map();
  #pinch = null; // The fingers' spread, from when a second lands until all have lifted.

  /** `isActive` says whether the wheel and fingers are for the viewer, and not for scrolling the page. */
  constructor(canvas, emit, isActive, signal) {
    this.#canvas = canvas;
    this.#emit = emit;
    const on = (target, types, handle, capture = false) => {
      for (const type of types.split(" ")) target.addEventListener(type, handle, { signal, capture, passive: false });
    };
    const focus = () => canvas.focus({ preventScroll: true });

    on(canvas, "pointerdown pointermove pointerup", (event) => {
      const isTouch = event.pointerType === "touch";
      if (isTouch && !isActive()) return;
      if (event.type === "pointerdown") {
        focus();
        canvas.setPointerCapture(event.pointerId);
      }
      return isTouch ? this.#touch(event) : this.#mouse(event);
    });
    on(canvas, "click", focus);
    on(canvas, "mousedown contextmenu dblclick", keep);
    on(canvas, "pointerleave", () => emit({ kind: "leave" }));
    on(canvas, "pointercancel blur", () => this.#letGo());
    on(canvas, "wheel", (event) => {
      if (!isActive()) return;
      keep(event);
      // A notch is 100 pixels, 3 lines or a page. A touchpad reports a pinch as the wheel with Ctrl, in small steps.
      const pixels = event.deltaY * [1, 100 / 3, 100][event.deltaMode];
      const notches = -pixels / (event.ctrlKey && Math.abs(pixels) < 50 ? 15 : 100);
      this.#point("wheel", event, event, { notches: Math.max(-100, Math.min(notches, 100)) });
    });
    // These listen on the window, on the way down, so as to come before a notebook's own shortcuts.
    on(window, "keydown keyup", (event) => event.composedPath()[0] === canvas && this.#key(event), true);
    on(window, "paste", (event) => canvas.matches(":focus") && this.#paste(event), true);
  }

  #send(kind, source, fields) {
    const { shiftKey: shift, altKey: alt } = source;
    const time = (performance.timeOrigin + source.timeStamp) / 1000;
    const isHover = kind === "move" && this.#buttons === 0 && this.#fingers.size === 0;
    this.#emit({ kind, shift, ctrl: source.ctrlKey || source.metaKey, alt, time, ...fields }, isHover);
  }

  /** The position is in the pixels of the frame on the screen, which is stretched while it is out of date. */
  #point(kind, source, { clientX, clientY }, fields = {}) {
    const canvas = this.#canvas;
    const box = canvas.getBoundingClientRect();
    const position = [
      ((clientX - box.left) * canvas.width) / box.width,
      ((clientY - box.top) * canvas.height) / box.height,
    ];
    this.#send(kind, source, { position, ...fields });
  }

  /** A second button comes as a move, so presses are found by comparing all the buttons with what they were. */
  #mouse(event) {
    if (event.type === "pointermove" && event.button < 0) return this.#point("move", event, event);
    for (const [button, bit] of Object.entries(BUTTONS)) {
      if ((event.buttons ^ this.#buttons) & bit) {
        this.#point(event.buttons & bit ? "press" : "release", event, event, { button });
      }
    }
    this.#buttons = event.buttons;
  }

  /** One finger is the left button. Two pan as the right button does, and zoom as the wheel does. */
  #touch(event) {
    const fingers = this.#fingers;
    if (event.type !== "pointerdown" && !fingers.has(event.pointerId)) return;
    fingers.set(event.pointerId, event);
    if (event.type === "pointerup") fingers.delete(event.pointerId);

    if (!this.#pinch && fingers.size < 2) {
      const kind = { pointerdown: "press", pointermove: "move", pointerup: "release" }[event.type];
      if (kind === "press") this.#point("move", event, event);
      return this.#point(kind, event, event);
    }
    if (event.type !== "pointermove") this.#emit({ kind: "focus_lost" }); // It ends a drag with no click.
    if (fingers.size === 0) this.#pinch = null;
    if (fingers.size !== 2) return;
    const [a, b] = fingers.values();
    const middle = { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2 };
    const spread = Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 1);
    if (event.type === "pointermove") {
      this.#point("move", event, middle);
      const notches = Math.log(spread / this.#pinch.spread) / Math.log(ZOOM_PER_NOTCH);
      this.#point("wheel", event, middle, { notches });
    } else {
      this.#point("press", event, middle, { button: "right" });
    }
    this.#pinch = { spread };
  }

  #letGo() {
    this.#buttons = 0;
    this.#fingers.clear();
    this.#pinch = null;
    this.#emit({ kind: "focus_lost" });
  }

  #key(event) {
    const { key } = event;
    const isDown = event.type === "keydown";
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    // The browser and the notebook keep Tab, the function keys, Shift+Enter, and shortcuts that the viewer lacks.
    const isOthers = isShortcut
      ? !/^([aciqvxyz]|Arrow.*|Control|Meta|Shift)$/i.test(key)
      : /^(Tab|F[2-9]|F1\d)$/.test(key) || (key === "Enter" && event.shiftKey);
    if (!key || (isDown && isOthers)) return;
    event.stopPropagation();
    if (isDown && isShortcut && /^v$/i.test(key)) return; // The paste event follows, with the text.
    event.preventDefault();
    if (!event.repeat) this.#send(isDown ? "key_down" : "key_up", event, { key });
    if (isDown && !isShortcut && [...key].length === 1) this.#send("text", event, { text: key });
  }

  #paste(event) {
    keep(event);
    const text = event.clipboardData.getData("text/plain");
    this.#emit({ kind: "clipboard", text: text.length > LONGEST_PASTE ? "" : text });
    for (const kind of ["key_down", "key_up"]) this.#emit({ kind, key: "v", ctrl: true });
  }
}

function download(name, bytes) {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function copy(text) {
  // A page that is neither on loopback nor on HTTPS has only the old way.
  const oldWay = () => {
    const fill = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    document.execCommand("copy");
    document.removeEventListener("copy", fill);
  };
  return navigator.clipboard ? navigator.clipboard.writeText(text).catch(oldWay) : oldWay();
}

/** A canvas that fills `box` and shows the viewer. */
class Screen {
  #canvas;
  #notice;
  #link;
  #outbox = null; // Only while this page has the viewer.
  #resumable = false;
  #shown = null; // The number of the frame on the canvas.
  #waiting = null; // The newest frame that is not painted yet.
  #painting = false;
  #uploadAnswer = null;
  #noticeTimer = 0;

  /**
   * `link` has `send(header, bytes)`, and `resume()` to ask for the viewer. It may have `painted()`, which is called
   * after each frame, and `reopens`, if asking for a closed viewer opens it.
   */
  constructor(box, link, { ownsPage, signal }) {
    this.#link = link;
    const canvas = element("canvas", "display: block; width: 100%; height: 100%; outline-offset: -2px", box);
    this.#canvas = Object.assign(canvas, { tabIndex: 0, ariaLabel: "Pickscope viewer" });
    this.#notice = element(
      "div",
      `position: absolute; left: 50%; bottom: 48px; transform: translateX(-50%); max-width: 80%; padding: 8px 14px;
       border-radius: 6px; background: #262a33; color: #fff; font: 14px system-ui, sans-serif; pointer-events: none`,
      box,
    );
    this.#notice.role = "status";
    this.say("");

    const isActive = () => ownsPage || canvas.matches(":focus");
    const showActivity = () => {
      canvas.style.touchAction = isActive() ? "none" : "auto";
      canvas.style.outline = isActive() && !ownsPage ? "2px solid #4c8dff" : "none";
    };
    showActivity();
    new Input(canvas, (event, replaces) => this.#emit(event, replaces), isActive, signal);
    const on = (type, handle) => canvas.addEventListener(type, handle, { signal });
    on("focus", showActivity);
    on("blur", showActivity);
    on("click", () => {
      if (!this.#resumable) return;
      this.#resumable = false;
      link.resume();
    });
    on("dragover", keep);
    on("drop", (event) => {
      keep(event);
      this.#upload([...event.dataTransfer.files]);
    });

    const observer = new ResizeObserver(() => this.#resize());
    observer.observe(canvas);
    signal?.addEventListener("abort", () => observer.disconnect());
    const watchRatio = () => {
      this.#resize();
      const sameRatio = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
      sameRatio.addEventListener("change", watchRatio, { once: true, signal });
    };
    watchRatio();
    if (ownsPage) canvas.focus();
  }

  /** The viewer is this page's from now on. */
  start() {
    this.#outbox = new Outbox(this.#link.send);
    this.#canvas.style.opacity = 1;
    this.say("");
    this.#resize();
  }

  stop(why, resumable = false) {
    this.#outbox = this.#waiting = null;
    this.#resumable = resumable;
    this.#uploadAnswer?.(false);
    this.#canvas.style.opacity = 0.5;
    this.say(why);
  }

  get live() {
    return this.#outbox !== null;
  }

  say(text, seconds = 0) {
    clearTimeout(this.#noticeTimer);
    this.#notice.textContent = text;
    this.#notice.style.display = text ? "block" : "none";
    if (seconds) this.#noticeTimer = setTimeout(() => this.say(""), 1000 * seconds);
  }

  receive(header, bytes) {
    switch (header.type) {
      case "frame":
        return this.#paint(header, bytes);
      case "status":
        this.#canvas.style.cursor = CURSORS[header.cursor] ?? "default";
        if (header.copied !== undefined) copy(header.copied);
        return this.#outbox?.handled(header.handled);
      case "upload":
        return this.#uploadAnswer?.(header.more);
      case "download":
        return download(header.name, bytes);
      case "notice":
        return this.say(header.text, 15);
      case "replaced":
        return this.stop("The viewer is now open elsewhere. Click to bring it back here.", true);
      case "closed":
        if (this.#link.reopens) return this.stop("The viewer was closed. Click to open it again.", true);
        return this.stop("The viewer was closed.");
    }
  }

  #emit(event, replaces) {
    if (event.position && this.#shown === null) return;
    this.#outbox?.add(event.position ? { ...event, frame: this.#shown } : event, replaces);
  }

  #resize() {
    const box = this.#canvas.getBoundingClientRect();
    const scale = Math.min(devicePixelRatio, LARGEST_SIDE / Math.max(box.width, box.height));
    const [width, height] = [Math.round(box.width * scale), Math.round(box.height * scale)];
    if (width > 0 && height > 0) this.#emit({ kind: "resize", width, height, scale }, true);
  }

  /** A frame that arrives while another is decoded takes the place of any that waits. */
  async #paint(header, bytes) {
    this.#waiting = { ...header, bytes, outbox: this.#outbox };
    if (this.#painting) return;
    this.#painting = true;
    try {
      for (let frame; (frame = this.#waiting); ) {
        this.#waiting = null;
        const image = await createImageBitmap(new Blob([frame.bytes]), { colorSpaceConversion: "none" });
        const canvas = this.#canvas;
        if (canvas.width !== image.width) canvas.width = image.width;
        if (canvas.height !== image.height) canvas.height = image.height;
        canvas.getContext("2d", { alpha: false }).drawImage(image, 0, 0);
        image.close();
        this.#shown = frame.number;
        canvas.dataset.lossless = frame.lossless; // By this a script can wait for the picture at rest.
        this.#link.painted?.();
        if (this.live && frame.outbox === this.#outbox) this.#link.send({ type: "painted", serial: frame.serial });
      }
    } finally {
      this.#painting = false;
    }
  }

  async #upload(files) {
    if (!this.live || this.#uploadAnswer || files.length === 0) return;
    const ask = (header, bytes) => {
      if (!this.live) return false;
      this.#link.send(header, bytes);
      return new Promise((resolve) => (this.#uploadAnswer = resolve));
    };
    try {
      let more = await ask({ type: "upload", files: files.map((file) => [file.name, file.size]) });
      for (const file of files) {
        for (let at = 0; more && at < file.size; at += CHUNK) {
          this.say(`Uploading ${file.name}: ${Math.floor((100 * at) / file.size)}%`);
          more = await ask({ type: "chunk" }, await file.slice(at, at + CHUNK).arrayBuffer());
          if (this.#notice.textContent.startsWith("Uploading")) this.say("");
        }
      }
    } catch {
      this.say("That could not be read. Drop files, and not a folder.", 15);
    } finally {
      this.#uploadAnswer = null;
    }
  }
}

/** For the web server: fills the page, and connects to the address that the page came from. */
export function fillPage() {
  let socket;
  let pause = 0;
  const send = (header, bytes = new ArrayBuffer(0)) => {
    const line = new TextEncoder().encode(JSON.stringify(header) + "\n");
    const message = new Uint8Array(line.length + bytes.byteLength);
    message.set(line);
    message.set(new Uint8Array(bytes), line.length);
    socket.send(message);
  };
  const connect = () => {
    let dismissed = false;
    socket = new WebSocket(location.href.replace(/^http/, "ws").replace(/#.*/, ""));
    socket.binaryType = "arraybuffer";
    socket.onopen = () => screen.start();
    socket.onmessage = ({ data }) => {
      const bytes = new Uint8Array(data);
      const end = bytes.indexOf(10);
      const header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
      dismissed ||= header.type === "replaced" || header.type === "closed";
      pause = 0;
      screen.receive(header, bytes.subarray(end + 1));
    };
    socket.onclose = ({ reason }) => {
      if (dismissed) return;
      screen.stop(`${reason || "There is no connection."} Trying again…`);
      pause = Math.min(2 * pause + 200, 5000);
      setTimeout(connect, pause);
    };
  };
  document.body.style.cssText = "margin: 0; position: fixed; inset: 0; overflow: hidden";
  const screen = new Screen(document.body, { send, resume: connect }, { ownsPage: true });
  connect();
}

/** For anywidget: one output of a notebook, on the kernel's connection. */
function render({ model, el }) {
  const page = Math.random().toString(36).slice(2);
  const [width, height] = model.get("_size");
  const ending = new AbortController();

  // Until the first frame comes, the viewer takes no room, and the notebook's still picture shows instead.
  const fold = element("div", "height: 0; overflow: hidden", el);
  const box = element("div", `position: relative; height: ${height}px`, fold);
  if (width) box.style.maxWidth = `${width}px`;
  const rule = element("style", "", el);
  const painted = () => {
    if (rule.textContent) return;
    rule.textContent = `.${model.get("_still_class")} { display: none !important }`;
    fold.style.height = "auto";
  };

  const send = (header, bytes) => model.send({ ...header, page }, undefined, bytes ? [bytes] : []);
  const resume = () => {
    send({ type: "hello" });
    screen.start();
  };
  const screen = new Screen(box, { send, resume, painted, reopens: true }, { ownsPage: false, signal: ending.signal });
  const receive = (header, buffers) => header.page === page && screen.receive(header, buffers?.[0] ?? new Uint8Array());
  model.on("msg:custom", receive);
  resume();
  return () => {
    ending.abort();
    model.off("msg:custom", receive);
    if (screen.live) send({ type: "bye" });
  };
}

export default { render };
