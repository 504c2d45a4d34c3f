export const fruit: string = 'quince';
