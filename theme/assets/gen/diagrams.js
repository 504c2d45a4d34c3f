// Draws the Mermaid diagrams that gen left to the browser. Where that fails, the diagram's source stays.
(() => {
  const MIN_SCALE = 0.7;
  // The slices of Mermaid's dark theme are nearly black.
  const DARK_PIE = Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [`pie${index + 1}`, `hsl(${(210 + 150 * index) % 360}, 50%, 48%)`]),
  );
  const library = new URL(document.currentScript.dataset.file, document.currentScript.src);
  const diagrams = [...document.querySelectorAll('.diagram-source')].map((source) => ({
    source: source.textContent,
    box: source.closest('.diagram') ?? source,
  }));
  const canvas = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  let queue = Promise.resolve();
  let count = 0;

  // Themes switch their scheme in many ways, but light text always means a dark page.
  function themeOf(box) {
    canvas.fillStyle = getComputedStyle(box).color;
    canvas.clearRect(0, 0, 1, 1);
    canvas.fillRect(0, 0, 1, 1);
    const [red, green, blue] = canvas.getImageData(0, 0, 1, 1).data;
    return 0.3 * red + 0.59 * green + 0.11 * blue > 128 ? 'dark' : 'default';
  }

  async function draw(mermaid, diagram) {
    const { box, source } = diagram;
    // Mermaid's dark theme puts light text on the author's own fills, so such a diagram stays light.
    const hasOwnColours = /\b(?:fill|background(?:-color)?) *:|^\s*(?:rect|box) |\btheme(?:Variables)?["']? *:/m.test(
      source,
    );
    const staysLight = hasOwnColours && !/\btheme["']? *: *["']?dark/.test(source);
    const theme = themeOf(box);
    if (diagram.theme === theme) return;
    diagram.theme = theme;
    box.style.overflowX = 'auto';
    mermaid.initialize({
      startOnLoad: false,
      securityLevel: 'strict',
      suppressErrorRendering: true,
      theme: staysLight ? 'default' : theme,
      themeVariables: theme === 'dark' && !staysLight ? DARK_PIE : {},
      gantt: { useWidth: Math.max(box.clientWidth, 720) },
    });
    try {
      box.innerHTML = (await mermaid.render(`gen-diagram-${count++}`, source)).svg;
    } catch (error) {
      box.querySelector('.diagram-error')?.remove();
      box.append(
        Object.assign(document.createElement('pre'), { className: 'diagram-error', textContent: error.message }),
      );
      return;
    }
    const svg = box.querySelector('svg');
    const width = svg.viewBox.baseVal?.width;
    Object.assign(svg.style, { display: 'block', margin: 'auto' }, width && { minWidth: `${width * MIN_SCALE}px` });
    const needsBackground = hasOwnColours && (theme === 'dark') === staysLight;
    if (needsBackground) svg.style.background = staysLight ? '#fff' : '#222';
    if (box.dataset.title) svg.ariaLabel = box.dataset.title;
  }

  function start() {
    const { mermaid } = window;
    mermaid.initialize({ startOnLoad: false });
    const drawAll = () => {
      for (const diagram of diagrams) queue = queue.then(() => draw(mermaid, diagram));
    };
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', drawAll);
    // A theme may fade from one scheme to the other.
    document.addEventListener('transitionend', ({ propertyName }) => propertyName === 'color' && drawAll());
    const observer = new MutationObserver(drawAll);
    for (const element of [document.documentElement, document.body]) observer.observe(element, { attributes: true });
    drawAll();
  }

  document.head.append(
    Object.assign(document.createElement('script'), { src: library, charset: 'utf-8', onload: start }),
  );
})();
