// Fingers on a picture: one scrolls the page or taps, and two move and zoom the picture.

import { distanceBetween } from "./geometry.js";

const TAP_SLOP = 10;
const DOUBLE_TAP_SLOP = 30;
const DOUBLE_TAP_MILLISECONDS = 350;

const middleOf = ([a, b]) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });

/**
 * `on` has tap(point, twice), pinch(from, to, factor) and swipe(), and grab(point), which may claim one finger by
 * returning {move(point), drop()}. Points are relative to the element.
 */
export function followFingers(element, on) {
  let gesture, lastTap;
  const pointsOf = (event) => {
    const frame = element.getBoundingClientRect();
    return [...event.targetTouches].map((touch) => ({ x: touch.clientX - frame.left, y: touch.clientY - frame.top }));
  };

  function start(event) {
    const points = pointsOf(event);
    if (gesture?.moved) gesture.grabbed?.drop();
    const alone = event.touches.length === 1;
    gesture = { points, pinching: !alone, grabbed: alone && on.grab(points[0]), first: event.touches[0] };
    if (points.length > 1 && event.cancelable) event.preventDefault();
  }

  function move(event) {
    if (!gesture) return;
    const points = pointsOf(event);
    if (gesture.pinching) {
      if (points.length === 2 && gesture.points.length === 2) {
        const factor = distanceBetween(...points) / (distanceBetween(...gesture.points) || 1);
        on.pinch(middleOf(gesture.points), middleOf(points), factor);
      }
      gesture.points = points;
    } else {
      // Measured in the window, as the element travels with a finger that scrolls.
      const [{ clientX, clientY }, { first }] = [event.touches[0], gesture];
      const [across, down] = [Math.abs(clientX - first.clientX), Math.abs(clientY - first.clientY)];
      if (!gesture.moved && Math.hypot(across, down) > TAP_SLOP) {
        gesture.moved = true;
        if (!gesture.grabbed && across > down) on.swipe();
      }
      if (gesture.moved && gesture.grabbed) gesture.grabbed.move(points[0]);
    }
    if ((points.length > 1 || gesture.grabbed) && event.cancelable) event.preventDefault();
  }

  function end(event) {
    if (!gesture || event.targetTouches.length) return;
    const { points, pinching, moved, grabbed } = gesture;
    gesture = null;
    if (moved && grabbed) grabbed.drop();
    // A touch that only stops the page from gliding cannot be cancelled, and is no tap.
    if (moved || pinching || !event.cancelable) return;
    event.preventDefault(); // No mouse events in its wake.
    const soon = lastTap && event.timeStamp - lastTap.time < DOUBLE_TAP_MILLISECONDS;
    const twice = Boolean(soon) && distanceBetween(points[0], lastTap.point) < DOUBLE_TAP_SLOP;
    lastTap = twice ? null : { point: points[0], time: event.timeStamp };
    on.tap(points[0], twice);
  }

  const options = { capture: true, passive: false };
  // vis-network hears fingers as pointers, and would take every one for a drag.
  element.addEventListener("pointerdown", (event) => event.pointerType === "touch" && event.stopPropagation(), options);
  element.addEventListener("touchstart", start, options);
  element.addEventListener("touchmove", move, options);
  element.addEventListener("touchend", end, options);
  element.addEventListener("touchcancel", end, options);
}
