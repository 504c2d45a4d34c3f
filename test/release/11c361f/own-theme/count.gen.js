export default function (dir, site) {
  site.addFile('/count.txt', `${dir.posts.length} posts at ${dir.path}`);
}
