console.log(`
The manual is in dist/. Next:
  node lib/gen.cjs serve --open   read the manual
  npm link                        put the gen command on your PATH
  gen init ../my-site             start a site of your own`);
