export default function (md) {
  md.renderer.rules.hr = () => '<hr class="hedge">\n';
}
