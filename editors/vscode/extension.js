// Starts `gen lsp`. Every feature is in the language server.
const { existsSync } = require('node:fs');
const { homedir } = require('node:os');
const { join, resolve } = require('node:path');
const { commands, window, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

const FILES = ['**/*.{md,markdown,mdown,mkd,mdx,hbs,html}', '**/meta.{yaml,yml}', '**/_data.*'];

let client;

function serverOptions() {
  const settings = workspace.getConfiguration('gen');
  const folders = workspace.isTrusted ? (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath) : [];
  const installed = folders.map((folder) => join(folder, 'node_modules/gen-ssg/lib/gen.cjs')).find(existsSync);
  const typed = settings.get('path') || installed || 'gen';
  const command = /[\\/]/.test(typed) ? resolve(folders[0] ?? homedir(), typed) : typed;
  const args = ['lsp', ...(workspace.isTrusted && settings.get('scripts') ? ['--scripts'] : [])];
  // Windows looks for a command in the working directory first, so that must not be the site.
  const cwd = homedir();
  if (command.endsWith('.cjs')) {
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
    return { command: process.execPath, args: [command, ...args], options: { cwd, env } };
  }
  const shell = process.platform === 'win32';
  return { command: shell && command.includes(' ') ? `"${command}"` : command, args, options: { cwd, shell } };
}

async function deactivate() {
  if (client?.isRunning()) await client.dispose();
}

async function restart() {
  await deactivate();
  client = new LanguageClient('gen', 'gen', serverOptions(), {
    documentSelector: FILES.map((pattern) => ({ scheme: 'file', pattern })),
  });
  await client.start().catch(() => {
    window.showErrorMessage('"gen lsp" could not be started. Install gen, or set "gen.path" in the settings.');
  });
}

function activate({ subscriptions }) {
  subscriptions.push(
    commands.registerCommand('gen.restart', restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('gen') && restart()),
  );
  return restart();
}

module.exports = { activate, deactivate };
