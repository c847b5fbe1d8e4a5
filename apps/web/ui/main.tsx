import { render } from 'preact';
import { Session } from '../session.js';
import { storedProjects } from '../storage.js';
import { App } from './app.js';

// The worker loads while the stored projects are read.
const session = new Session();
render(<App session={session} stored={await storedProjects()} />, document.getElementById('app') as HTMLElement);
