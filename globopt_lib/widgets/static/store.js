// The frames that the browser holds: many as small files, and the few nearest as pixels.

const MOST_FILES = 700;
const MOST_BYTES = 16e6;
const MOST_DECODED = 8; // 1.5 MB each
const MOST_BACKGROUNDS = 4;

// Mark an entry of a Map as the newest.
function touch(map, key, value) {
  map.delete(key);
  map.set(key, value);
}

// An image file, whose pixels come and go.
class Layer {
  constructor(file, read) {
    Object.assign(this, { file, read });
  }

  decode() {
    if (!this.decoding) {
      const decoding = this.read(this.file).then((bitmap) => {
        if (this.decoding === decoding) this.bitmap = bitmap;
        else bitmap.close();
      });
      this.decoding = decoding;
    }
    return this.decoding;
  }

  release() {
    this.bitmap?.close();
    this.bitmap = this.decoding = null;
  }
}

// biome-ignore lint/correctness/noUnusedVariables: the scripts that follow this one use it
class Store {
  frames = new Map();
  backgrounds = new Map();
  decoded = new Map();
  bytes = 0;

  // read(file) promises an ImageBitmap.
  constructor(read) {
    this.read = read;
  }

  // A frame from the kernel's message, or undefined if its background is not here.
  unpack(content, [overlay, background]) {
    const id = content.background;
    if (background && !this.backgrounds.has(id)) this.backgrounds.set(id, new Layer(background, this.read));
    if (!this.backgrounds.has(id)) return undefined;
    touch(this.backgrounds, id, this.backgrounds.get(id));
    for (const [old, layer] of [...this.backgrounds].slice(0, -MOST_BACKGROUNDS)) {
      layer.release();
      this.backgrounds.delete(old);
    }
    return { ...content, overlay: new Layer(overlay, this.read) };
  }

  get(key) {
    const frame = this.frames.get(key);
    return this.backgrounds.has(frame?.background) ? frame : undefined;
  }

  put(key, frame) {
    this.drop(key);
    this.frames.set(key, frame);
    this.bytes += frame.overlay.file.byteLength;
    while (this.frames.size > MOST_FILES || this.bytes > MOST_BYTES)
      this.drop(this.frames.keys().next().value);
  }

  drop(key) {
    this.bytes -= this.frames.get(key)?.overlay.file.byteLength ?? 0;
    this.frames.delete(key);
  }

  clear() {
    this.frames.clear();
    this.bytes = 0;
  }

  // The two images of a frame if both are ready to draw.
  images(frame) {
    const images = [this.backgrounds.get(frame.background)?.bitmap, frame.overlay.bitmap];
    return images.every(Boolean) ? images : undefined;
  }

  decode(frame) {
    touch(this.decoded, frame.overlay, true);
    this.release(MOST_DECODED);
    return Promise.all([this.backgrounds.get(frame.background)?.decode(), frame.overlay.decode()]);
  }

  release(keep) {
    for (const layer of [...this.decoded.keys()].slice(0, -keep)) {
      layer.release();
      this.decoded.delete(layer);
    }
  }
}
