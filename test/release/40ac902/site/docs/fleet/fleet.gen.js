export default async function (dir, site) {
  const boats = site.addPage(dir, { title: 'All boats', layout: 'wide' });
  for (const boat of dir.data.boats) {
    const page = site.addPage(boats, { name: boat.id, markdown: boat.notes, tags: ['gear'], data: boat });
    site.set(page, { parents: [site.root.queryOne('#knots')], port: site.meta.title });
  }
  site.set(dir, { title: `Fleet of ${dir.data.boats.length}` });
  site.addFile('/boats.json', JSON.stringify(dir.data.boats));
  site.addFile('/bytes.txt', new Uint8Array([104, 105, 10]));
}
