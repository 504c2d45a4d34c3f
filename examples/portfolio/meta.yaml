# Defaults. The site's own meta.yaml wins.
accent: "#a4461f"
icon: /icon.svg
