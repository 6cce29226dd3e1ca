import { ref } from 'vue';

export const theme = ref('light');
