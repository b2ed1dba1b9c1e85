// The line that says that a widget's work was restored or reset. Follows live.js.

// `show` draws what `SavedWork.view` gives, and `close` is for when the widget leaves the page.
function savedWorkLine(kernel, root) {
  const node = element("div", { class: "fz-saved", role: "status" });
  let shown = "";

  function show(view) {
    if (shown === (shown = JSON.stringify(view))) return;
    const hadFocus = hasFocus(node);
    const buttons = (view?.buttons ?? []).map(([name, action]) => singleButton(name, () => kernel.sendOnce([action])));
    node.replaceChildren(...(view?.line ? [element("span", {}, view.line), ...buttons] : []));
    if (view?.notice) node.append(markup("div", view.notice));
    if (hadFocus) buttons[0]?.focus();
  }

  // The site sends this event when it has merged work from another device into the store.
  // Another tab may have changed it too, before the focus came here.
  const refresh = () => kernel.send(["refresh"]);
  addEventListener("fuzzyda-work-changed", refresh);
  root.addEventListener("focusin", (event) => root.contains(event.relatedTarget) || refresh());
  refresh();
  return { node, show, close: () => removeEventListener("fuzzyda-work-changed", refresh) };
}
