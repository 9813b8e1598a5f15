import js from '@eslint/js';

export default [
    js.configs.recommended,
    {
        rules: {
            'no-undef': 'off', // tsc knows the browser's names
            'eqeqeq': 'error',
            'prefer-const': 'error',
            'no-eval': 'error',
            'max-len': ['error', 120],
            'max-lines-per-function': ['error', 100],
            // File names and guest text must stay text.
            'no-restricted-properties': ['error',
                { property: 'innerHTML' }, { property: 'outerHTML' }, { property: 'insertAdjacentHTML' }],
        },
    },
];
