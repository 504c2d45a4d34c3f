import type { Script } from 'gen-ssg';

interface Variety {
  id: string;
  title: string;
  notes: string;
}

const script: Script = (dir, site) => {
  const varieties = dir.data.varieties as Variety[];
  for (const { id, title, notes } of varieties) {
    site.addPage(dir, { name: id, title, markdown: `::: tip\n${notes}\n:::`, linkTitle: id, translationKey: 'best' });
  }
  const post = site.root.queryOne(':post[date^=?]', '2024-04');
  const facts = {
    language: dir.language,
    title: site.meta.title,
    query: site.root.query('.?', post?.tags[0]).map((node) => node.title),
    closest: post?.closest('#?', 'diary')?.title,
    matches: post?.matches('[jobs~=?]', 'Thin fruit'),
  };
  site.addFile('/varieties.json', JSON.stringify(facts));
};

export default script;
