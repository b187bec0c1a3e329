// The play button of a replay slider. The notebook and the static site share this plain script.

const LONG_RUN = 100; // notches, from which a run plays as a film
const FILM = 30; // ms a frame
const MOST_FRAMES = 300; // a longer run skips notches, so that it ends within ten seconds

// The track has `notch` and `last` (the notches count from 0), `ready(notch)`, `go(notch)`, and maybe `stop()`.
// biome-ignore lint/correctness/noUnusedVariables: the scripts that follow this one use it
class Player {
  constructor(track) {
    Object.assign(this, { track, playing: false, buttons: new Set() });
  }

  get stride() {
    return Math.max(Math.ceil(this.track.last / MOST_FRAMES), 1);
  }

  // A short run is slow enough to follow step by step.
  get interval() {
    return this.track.last >= LONG_RUN ? FILM : Math.min(6000 / this.track.last, 500);
  }

  button() {
    const button = Object.assign(document.createElement("button"), {
      type: "button",
      className: "globopt-play",
    });
    button.addEventListener("click", () => (this.playing ? this.pause() : this.play()));
    this.buttons.add(button);
    this.label();
    return button;
  }

  play() {
    this.playing = true;
    this.label();
    this.track.go(this.track.notch >= this.track.last ? 0 : this.track.notch);
    this.due = performance.now() + this.interval;
    this.tick();
  }

  pause() {
    this.playing = false;
    cancelAnimationFrame(this.request);
    this.track.stop?.();
    this.label();
  }

  // It waits for a frame that has not come, and skips none.
  tick() {
    const { track } = this;
    const next = Math.min(track.notch + this.stride, track.last);
    const now = performance.now();
    if (now >= this.due && track.ready(next)) {
      track.go(next);
      this.due = Math.max(this.due, now - this.interval / 2) + this.interval;
    }
    if (track.notch >= track.last) this.pause();
    else this.request = requestAnimationFrame(() => this.tick());
  }

  label() {
    for (const button of this.buttons) {
      button.title = this.playing ? "Pause" : "Play";
      button.setAttribute("aria-label", button.title);
      button.classList.toggle("globopt-playing", this.playing);
    }
  }
}
