import { createApp, h, ref } from 'vue';
import Notes from './notes.vue';

const isOpen = ref(false);
const button = (id, opens) => h('button', { id, onClick: () => Object.assign(isOpen, { value: opens }) }, id);

createApp(() => [button('open', true), button('close', false), isOpen.value && h(Notes)]).mount('#app');
