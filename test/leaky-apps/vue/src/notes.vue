<!-- Each line that is marked has a leak, unless the app is served from mended.localhost. -->
<script setup>
import { basicSetup, EditorView } from 'codemirror';
import { nextTick, onMounted, onUnmounted, ref, watch } from 'vue';
import { theme } from './theme.js';

const isMended = location.hostname.startsWith('mended');
const host = ref();
const shade = ref('');
let editor;
let stopWatching;
let saving;
let tip;

onMounted(async () => {
  editor = new EditorView({ doc: 'Dear all,\n'.repeat(50), extensions: basicSetup, parent: host.value });
  saving = setInterval(() => sessionStorage.setItem('saved', Date.now()), 60_000); // Leaks.
  tip = document.body.appendChild(document.createElement('aside')); // Leaks.
  await nextTick();
  stopWatching = watch(theme, (to) => Object.assign(shade, { value: to })); // Leaks.
});

onUnmounted(() => {
  editor.destroy();
  if (!isMended) return;
  stopWatching();
  clearInterval(saving);
  tip.remove();
});
</script>

<template>
  <div ref="host" :class="shade" />
</template>
