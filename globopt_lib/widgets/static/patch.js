// Reads `patch` of frames.py. It never leaves this thread, which saves the wait for an image decoder's turn.

async function inflate(bytes) {
  const { readable, writable } = new DecompressionStream("deflate");
  const [writer, reader, chunks] = [writable.getWriter(), readable.getReader(), []];
  writer.write(bytes);
  writer.close();
  for (let read = await reader.read(); !read.done; read = await reader.read()) chunks.push(read.value);
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

// biome-ignore lint/correctness/noUnusedVariables: the scripts that follow this one use it
async function readPatch(bytes) {
  const data = await inflate(bytes);
  const [width, height] = new Uint16Array(data.buffer, 0, 2);
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const mask = data.subarray(4, 4 + Math.ceil((width * height) / 8));
  let at = 4 + mask.length;
  for (let byte = 0; byte < mask.length; byte++) {
    for (let bits = mask[byte], pixel = 8 * byte; bits; bits >>= 1, pixel++) {
      if (bits & 1) pixels[pixel] = data[at++] | (data[at++] << 8) | (data[at++] << 16) | 0xff000000;
    }
  }
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas.transferToImageBitmap();
}
