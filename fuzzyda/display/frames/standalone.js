// A trace whose frames are all in the page. Follows controls.js.

class Trace extends HTMLElement {
  connectedCallback() {
    if (this.frames) return;
    this.frames = [...this.children];
    this.update = controls(this, (where) => this.go(where));
    this.go(0);
  }

  go(where) {
    const last = this.frames.length - 1;
    const named = { first: 0, back: this.at - 1, next: this.at + 1, last };
    const scrolled = this.frames[this.at]?.querySelector(".fz-picture") ?? {};
    const { scrollLeft: left = 0, scrollTop: top = 0 } = scrolled;
    this.at = Math.max(0, Math.min(last, named[where] ?? where));
    this.frames.forEach((frame, at) => (frame.hidden = at !== this.at));
    this.update({ at: this.at, count: this.frames.length, ending: this.dataset.ending ?? "" });
    if (last < 0) return;
    this.frames[this.at].querySelector(".fz-picture").scrollTo(left, top);
    settle(this.frames[this.at]);
  }
}

if (!customElements.get("fuzzyda-trace")) customElements.define("fuzzyda-trace", Trace);
