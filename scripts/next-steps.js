console.log(`
The manual was built into dist/. Next:
  node lib/gen.cjs serve --open   read the manual
  npm link                        put the gen command on your PATH
  gen init ../my-site             create your own site`);
