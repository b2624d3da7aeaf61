// Usage: node tills.js NODE_MODULES PROGRAM JSON
// Writes the job that another author's library makes of one and the same sale.
const fs = require('fs');
const [modules, program, json] = process.argv.slice(2);
const load = name => require(require.resolve(name, {paths: [modules]}));
const sale = JSON.parse(json);

const programs = {
    async 'node-thermal-printer'() {
        const {ThermalPrinter} = load('node-thermal-printer');
        const till = new ThermalPrinter({type: 'epson', interface: '/dev/null', width: 48,
                                         characterSet: 'PC858_EURO'});
        till.alignCenter();
        await till.printImage(sale.logo);
        till.setTextDoubleHeight();
        till.println(sale.shop);
        till.setTextNormal();
        till.alignLeft();
        sale.items.forEach(([name, price]) => till.leftRight(name, price));
        till.drawLine();
        till.alignCenter();
        till.printBarcode(sale.ean, 67, {height: 60});
        till.newLine();
        till.printQR(sale.url, {cellSize: 4});
        till.cut();
        till.openCashDrawer();
        return till.getBuffer();
    },

    async escpos() {
        const escpos = load('escpos');
        const till = new escpos.Printer({write() {}}, {encoding: 'cp858', width: 48});
        const logo = await new Promise(done => escpos.Image.load(sale.logo, done));
        till.setCharacterCodeTable(19).align('ct').raster(logo).style('b').text(sale.shop);
        till.style('normal').align('lt');
        sale.items.forEach(([name, price]) => till.text(name.padEnd(48 - price.length) + price));
        till.drawLine().align('ct').barcode(sale.ean.slice(0, 12), 'EAN13', {height: 60}).feed(1);
        till.qrcode(sale.url).cashdraw(2).cut();
        return till.buffer.flush();
    },

    async 'receipt-printer-encoder'() {
        const Encoder = load('@point-of-sale/receipt-printer-encoder');
        const logo = load('pngjs').PNG.sync.read(fs.readFileSync(sale.logo));
        return new Encoder({language: 'esc-pos', columns: 48}).initialize().codepage('auto')
            .align('center').image(logo, logo.width, logo.height).line(sale.shop).align('left')
            .table([{width: 36}, {width: 12, align: 'right'}], sale.items).rule()
            .align('center').barcode(sale.ean, 'ean13', 60).newline().qrcode(sale.url)
            .pulse().newline(4).cut().encode();
    },

    async receiptline() {
        const lines = [`{image: ${fs.readFileSync(sale.logo, 'base64')}}`, `^^${sale.shop}`,
                       '{width: * 12}', ...sale.items.map(item => item.join(' | ')),
                       '{width: auto}', '-', `{code: ${sale.ean}; option: ean 3 60}`, '',
                       `{code: ${sale.url}; option: qrcode 4}`, ''];
        return Buffer.from(load('receiptline').transform(lines.join('\n'), {
            cpl: 48, encoding: 'multilingual', command: 'escpos', gamma: 1}), 'binary');
    },

    async 'code-pages'() {
        const encoder = load('@point-of-sale/codepage-encoder');
        return JSON.stringify(sale.names.map(name => encoder.getCodepoints(name, true)));
    },
};

programs[program]().then(job => process.stdout.write(job));
