#!/usr/bin/env node
import { runCli } from '@tramline/cli';
import { dirname } from 'node:path';

void runCli(dirname(__dirname));
