// A plot that is shrunk to fit the page opens at its full size.
addEventListener("DOMContentLoaded", () => {
  for (const plot of document.querySelectorAll(".cell_output img[src*='_images/']:not(a *)")) {
    const link = Object.assign(document.createElement("a"), { href: plot.src, title: "Enlarge" });
    plot.replaceWith(link);
    link.append(plot);
  }
});

// Typesetting moves everything, so a link's target is sought both before and after it.
function showTarget() {
  const [visit] = performance.getEntriesByType("navigation");
  const target = document.getElementById(location.hash.slice(1));
  if (visit?.type === "navigate") target?.scrollIntoView({ behavior: "instant" });
}

addEventListener("DOMContentLoaded", showTarget);
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  showTarget();
});
