// Which part of a diagram is seen, and how large. Follows picture.js.

const NATURAL_ZOOM = 1.35;
const SMALLEST_TO_READ = 0.7;

function cameraFor(frame, world, onChange) {
  const camera = { zoom: NATURAL_ZOOM };
  let origin = [0, 0];
  let isFitted = true; // Until the user pans or zooms, the diagram follows the width of the window.
  let width = 0;
  const size = () => [frame.clientWidth, frame.clientHeight];
  const highest = () => Math.max(300, Math.min(560, 0.7 * innerHeight));

  function apply() {
    world.setAttribute("transform", `translate(${origin}) scale(${camera.zoom})`);
    onChange();
  }

  camera.inFrame = (point) => plus(origin, scaled(point, camera.zoom));
  camera.inWorld = (point) => scaled(minus(point, origin), 1 / camera.zoom);
  camera.pointer = ({ clientX, clientY }) => {
    const { left, top } = frame.getBoundingClientRect();
    return [clientX - left - frame.clientLeft, clientY - top - frame.clientTop];
  };

  camera.pan = (shift) => {
    origin = plus(origin, shift);
    isFitted = false;
    apply();
  };

  camera.zoomBy = (factor, around = scaled(size(), 0.5)) => {
    const fixed = camera.inWorld(around);
    camera.zoom = Math.min(4, Math.max(Math.min(0.15, camera.zoom), camera.zoom * factor));
    camera.pan(minus(around, camera.inFrame(fixed)));
  };

  // Show everything. A new diagram may also make the frame as high as it needs.
  camera.fit = (isNew = false) => {
    isFitted = true;
    if (!frame.clientWidth) return;
    const box = world.getBBox();
    const across = Math.min(NATURAL_ZOOM, (frame.clientWidth - 32) / box.width);
    if (isNew) frame.style.height = `${Math.round(Math.min(highest(), Math.max(280, box.height * Math.min(across, 1.1) + 32)))}px`;
    camera.zoom = Math.min(across, (frame.clientHeight - 24) / box.height);
    origin = minus(scaled(size(), 0.5), scaled([box.x + box.width / 2, box.y + box.height / 2], camera.zoom));
    apply();
  };

  // The shift that would bring a point well into the frame.
  camera.lack = (point, margin) =>
    camera.inFrame(point).map((at, axis) => Math.max(margin, Math.min(at, size()[axis] - margin)) - at);
  camera.sees = (point, margin = 0) => !length(camera.lack(point, margin));
  camera.bringIn = (point) => camera.sees(point, 20) || camera.pan(camera.lack(point, 50));

  const corners = ({ x, y, width, height } = world.getBBox()) => [[x, y], [x + width, y + height]];
  camera.seesAll = () => corners().every((corner) => camera.sees(corner));

  // Show everything with the least change: none, else a shift, else a smaller size. While the user
  // draws, the frame first grows downwards, which moves no state.
  camera.bringAllIn = () => {
    if (camera.seesAll()) return;
    const height = Math.ceil(frame.offsetHeight - camera.lack(corners()[1], 8)[1]);
    if (hasFocus(frame) && frame.offsetHeight < height && height <= highest()) frame.style.height = `${height}px`;
    if (camera.seesAll()) return;
    origin = plus(origin, plus(...corners().map((corner) => camera.lack(corner, 8))));
    if (camera.seesAll()) apply();
    else camera.fit();
  };

  // Points all over the frame, those near its middle first.
  camera.spots = () => {
    const steps = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7];
    const offsets = steps.flatMap((y) => steps.map((x) => [60 * x, 45 * y]));
    const middle = camera.inWorld(scaled(size(), 0.5));
    return offsets.sort((a, b) => length(a) - length(b)).map((offset) => plus(middle, offset)).filter((spot) => camera.sees(spot, 36));
  };

  new ResizeObserver(() => {
    if (frame.clientWidth !== width && isFitted) camera.fit(!width);
    width = frame.clientWidth || width;
  }).observe(frame);
  return camera;
}
