"""The built-in plugins. They use only what ilskit offers to any other plugin."""
