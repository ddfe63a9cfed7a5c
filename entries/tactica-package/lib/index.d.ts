export * from 'mnemonica/tactica';
