import { fruit } from './fruit';

document.title = fruit;
