// A page opened from a disk may not start a worker, and search needs one: run it in a frame.
// The site's builder fetches a script for this from the network unless one has this file's name.
if (location.protocol === "file:") {
  window.Worker = class {
    constructor(url) {
      this.frame = Object.assign(document.createElement("iframe"), { hidden: true });
      document.body.append(this.frame);
      const inside = this.frame.contentWindow;
      inside.postMessage = (data) => this.onmessage?.({ data: structuredClone(data) });
      this.ready = new Promise((onload) => {
        const script = inside.document.createElement("script");
        inside.document.head.append(Object.assign(script, { src: url, onload }));
      });
    }
    postMessage(message) {
      const event = new MessageEvent("message", { data: structuredClone(message) });
      this.ready.then(() => this.frame.contentWindow.dispatchEvent(event));
    }
    terminate() {
      this.frame.remove();
    }
  };
}
