import { lazyLibrary } from '../../base/libraries.ts';

export const lsp = lazyLibrary<typeof import('vscode-languageserver/node')>('vscode-languageserver/node');

export const textDocuments = lazyLibrary<typeof import('vscode-languageserver-textdocument')>(
  'vscode-languageserver-textdocument',
);
