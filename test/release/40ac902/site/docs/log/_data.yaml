author: The mate
vessel: { name: Tern, masts: 1 }
